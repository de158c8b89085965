"""Loads the FePlugin library into this Python. It needs only .NET and the tool, which carries pythonnet's runtime with it."""
import ctypes
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Any

# hdt_load_assembly_and_get_function_pointer, in hostfxr.h.
LOAD_ASSEMBLY = 5


def load(folder: str) -> None:
    """After this, `from FePlugin.Studies import SlopeStudy` works. The tool may be anywhere under the folder."""
    settings = max(Path(folder).expanduser().resolve().rglob("FePlugin.Cli.runtimeconfig.json"), key=os.path.getmtime, default=None)
    if settings is None:
        raise FileNotFoundError(f"FePlugin is not under {folder}. Name the folder that it was built or installed into.")
    host, context, loader, start = ctypes.CDLL(str(find_host())), ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
    check(host.hostfxr_initialize_for_runtime_config(native(settings), None, ctypes.byref(context)))
    check(host.hostfxr_get_runtime_delegate(context, LOAD_ASSEMBLY, ctypes.byref(loader)))
    find_method = ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_void_p] * 6)(loader.value or 0)
    check(find_method(native(settings.with_name("Python.Runtime.dll")), native("Python.Runtime.Loader, Python.Runtime"),
                      native("Initialize"), None, None, ctypes.byref(start)))

    # Elsewhere pythonnet finds Python's functions in the running program.
    python = os.fsencode(Path(sys.base_prefix, "python%d%d.dll" % sys.version_info[:2])) if os.name == "nt" else b""
    check(ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p, ctypes.c_int)(start.value or 0)(python, len(python)))
    import clr
    for name in ("FePlugin", "FePlugin.Exchange", "FePlugin.Studies"):
        clr.AddReference(str(settings.with_name(f"{name}.dll")))


def find_host() -> Path:
    """The newest hostfxr, which is the library that starts .NET."""
    root = Path(os.environ.get("DOTNET_ROOT") or Path(shutil.which("dotnet") or "dotnet").resolve().parent)
    hosts = list(root.glob("host/fxr/*/*hostfxr.*"))
    if not hosts:
        raise FileNotFoundError(".NET was not found. Put `dotnet` on the PATH, or set DOTNET_ROOT.")
    return max(hosts, key=lambda path: [int(part) for part in re.findall(r"\d+", path.parent.name)])


def native(text: object) -> Any:
    return ctypes.c_wchar_p(str(text)) if os.name == "nt" else ctypes.c_char_p(os.fsencode(str(text)))


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(f".NET could not be started in this process (status {status & 0xFFFFFFFF:#x}). It can be loaded only once.")
