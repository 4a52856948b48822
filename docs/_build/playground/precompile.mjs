// Replaces the source of the modules that every run imports by bytecode, which halves the time that
// Python takes to start. Only Pyodide's own Python can write that, so `fetch.py` runs this in Node,
// within the folder of the runtime.

import { pathToFileURL } from "node:url";

const { loadPyodide } = await import(pathToFileURL("pyodide.mjs"));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/runtime", process.cwd());
pyodide.runPython(`
import asyncio, concurrent.futures.thread, csv, ctypes, fractions, hashlib, html, json, runpy
import importlib.metadata, importlib.resources, multiprocessing, pickle, platform, random, tempfile
import py_compile, site, sys, sysconfig
from pathlib import Path
from zipfile import ZipFile

def precompile(archive, folder, is_wanted):
    with ZipFile(archive) as old:
        files = {name: old.read(name) for name in old.namelist()}
    with ZipFile(archive, "w") as new:
        for name, content in files.items():
            if name.endswith(".py") and is_wanted(f"{folder}/{name}"):
                Path("source.py").write_bytes(content)
                py_compile.compile("source.py", "code.pyc", f"{folder}/{name}", doraise=True)
                name, content = name + "c", Path("code.pyc").read_bytes()
            new.writestr(name, content)

imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
precompile("/runtime/python_stdlib.zip", Path(json.__file__).parents[1], imported.__contains__)
precompile("/runtime/z3.zip", site.getsitepackages()[0], lambda _: True)
`);
