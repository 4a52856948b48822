// Compiles the modules that every run imports to bytecode, which saves much of the time that Python
// takes to start. Only Pyodide's own Python can write that, so `fetch.py` runs this in Node,
// within the folder of the runtime.

import { pathToFileURL } from "node:url";

const { loadPyodide } = await import(pathToFileURL("pyodide.mjs"));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/runtime", process.cwd());
pyodide.runPython(`
import asyncio, concurrent.futures.thread, csv, ctypes, fractions, hashlib, html, json, runpy
import importlib.metadata, importlib.resources, multiprocessing, pickle, platform, random, tempfile
import importlib.util, py_compile, site, sys, sysconfig
from pathlib import Path
from zipfile import ZipFile

def bytecode(source, file):
    Path("source.py").write_bytes(source)
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    py_compile.compile("source.py", "code.pyc", file, doraise=True, invalidation_mode=unchecked)
    return Path("code.pyc").read_bytes()

# In the standard library it takes the place of the source, which saves a megabyte.
imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
with ZipFile("/runtime/python_stdlib.zip") as archive:
    files = {name: archive.read(name) for name in archive.namelist()}
with ZipFile("/runtime/python_stdlib.zip", "w") as archive:
    for name, content in files.items():
        if (file := f"{Path(json.__file__).parents[1]}/{name}") in imported:
            name, content = name + "c", bytecode(content, file)
        archive.writestr(name, content)

# Z3 keeps its source, by which the workers tell a library from the user's code.
with ZipFile("/runtime/z3.zip", "a") as archive:
    for name in archive.namelist():
        if name.endswith(".py"):
            code = bytecode(archive.read(name), f"{site.getsitepackages()[0]}/{name}")
            archive.writestr(importlib.util.cache_from_source(name), code)
`);
