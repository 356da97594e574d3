"""Count the vector and the scalar float instructions in the machine code of each kernel (x86).

NUMBA_CPU_NAME=haswell NUMBA_CPU_FEATURES= shows the code for a processor with AVX2 alone.
"""

import os
import re
import sys
import tempfile


def main() -> None:
    import kernels
    from numba.core.dispatcher import Dispatcher

    for kernel in kernels.all_kernels(kernels.all_inputs()).values():
        kernel.job(1)
    print("| Kernel | Vector | Scalar | Widest |\n| --- | --- | --- | --- |")
    for name, module in sorted(sys.modules.items()):
        for key, function in vars(module).items() if name.startswith("eqnet.") else ():
            if not isinstance(function, Dispatcher) or function.__module__ != name:
                continue
            if function.signatures and function.targetoptions.get("nogil"):
                code = function.inspect_asm(function.signatures[0])
                work = r"\bv?(?:add|sub|mul|div|min|max|fn?m(?:add|sub)\d+)"
                vector = re.findall(rf"(?:{work}p[sd]|\bv?p(?:add|sub|min|max)\w+)\s.*%(.mm)", code)
                scalar = re.findall(rf"{work}s[sd]\s", code)
                widest = max(vector, default="")
                print(f"| {name}.{key} | {len(vector)} | {len(scalar)} | {widest} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder  # cached code cannot be inspected
        main()
