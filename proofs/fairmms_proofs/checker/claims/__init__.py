"""Claims about several runs of a function: lotteries and truthfulness."""
