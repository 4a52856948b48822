"""Print the newest Python on the PATH or in pyenv. Exit with 1 if none is newer than this one."""

import os
import subprocess
import sys
from pathlib import Path


def minor_version(python: Path) -> int:
    """0 for a program that does not run, such as a shim of pyenv for an inactive version."""
    asking = [python, "-c", "import sys, ensurepip; print(sys.version_info[1])"]
    done = subprocess.run(asking, capture_output=True, text=True, check=False)
    return 0 if done.returncode else int(done.stdout)


pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
found = [(minor_version(each), each) for at in folders for each in at.glob("python3.[1-9][0-9]")]
minor, newest = max(found, default=(0, None))
if minor <= sys.version_info.minor:
    sys.exit(1)
print(newest)
