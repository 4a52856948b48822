"""What the playground downloads, and the time from Run to the first verdict.

    python tests/benchmarks/playground.py SITE

The site is served from this machine, uncompressed, to a new Chromium with an empty cache. The CPU
time is that of all the browser's processes, and so bounds the wait on a quiet machine.
"""

import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from browsing import Server, chromium


def main(site):
    with Server(site) as server, chromium() as browser:
        page, session = browser.new_page(), browser.new_browser_cdp_session()

        def cpu():
            return sum(
                p["cpuTime"] for p in session.send("SystemInfo.getProcessInfo")["processInfo"]
            )

        page.goto(f"{server.address}playground.html")
        page_bytes, start, cpu_before = server.sent, time.perf_counter(), cpu()
        page.click("#run")
        # Ending the worker would take its process out of the count, so the count is kept up.
        used = 0
        while not page.locator("#status .chip").count():
            used = max(used, cpu() - cpu_before)
            time.sleep(0.25)
        print(page.inner_text("#result").splitlines()[0])
        print(f"{page_bytes / 1e6:.1f} MB for the page, {server.sent / 1e6:.1f} MB after Run")
        print(f"{time.perf_counter() - start:.1f} s to the verdict, {used:.1f} s of CPU time")


if __name__ == "__main__":
    main(*sys.argv[1:])
