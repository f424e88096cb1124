"""The package's copies of the C structs and constants agree with the originals."""

import ctypes
import subprocess

from support import SOURCE, write

from vibench import _abi

GROW_AT_THEIR_END = {"vib_model", "vib_problem", "vib_run"}


def test_structs_and_constants():
    facts = []
    for name, value in vars(_abi).items():
        if name.startswith("vib_"):
            if name not in GROW_AT_THEIR_END:
                facts.append(f"sizeof({name}) == {ctypes.sizeof(value)}")
            for field, _ in value._fields_:
                place = getattr(value, field)
                facts.append(f"offsetof({name}, {field}) == {place.offset}")
                facts.append(f"sizeof((({name} *)0)->{field}) == {place.size}")
        elif name.isupper() and isinstance(value, int):
            facts.append(f"VIB_{name} == {value}")
    assert len(facts) > 150
    headers = '#include <vibench/vibench.h>\n#include "harness/study/plugins.h"\n'
    write("layout.c", headers + "".join(f'_Static_assert({fact}, "{fact}");\n' for fact in facts))
    subprocess.run(
        ["cc", "-fsyntax-only", f"-I{SOURCE}", f"-I{SOURCE}/include", "layout.c"], check=True
    )
