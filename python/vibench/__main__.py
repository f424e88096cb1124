"""The `vibench` command. The C program and Slurm's jobs run this file by its path."""

import importlib.util
import os
import sys


def import_own_package() -> None:
    """Imports the package around this file, and leaves all else to the user's environment."""
    folder = os.path.dirname(os.path.abspath(__file__))
    if os.path.realpath(sys.path[0]) == os.path.dirname(os.path.realpath(__file__)):
        del sys.path[0]
    spec = importlib.util.spec_from_file_location("vibench", os.path.join(folder, "__init__.py"))
    if spec and spec.loader:
        sys.modules["vibench"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["vibench"])


def main() -> int:
    if sys.hexversion < 0x030A0000 or not importlib.util.find_spec("numpy"):
        sys.stderr.write(
            f"vibench: Python plug-ins need Python 3.10 or later with NumPy, which "
            f"{sys.executable} is not; activate an environment that is, or set VIBENCH_PYTHON\n"
        )
        return 2
    if "vibench" not in sys.modules:
        # NumPy has yet to load, so this holds its BLAS to one thread even without threadpoolctl.
        os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", OMP_NUM_THREADS="1")
        import_own_package()
    from vibench import _host

    return _host.run_command(sys.argv[1:], {})


if __name__ == "__main__":
    sys.exit(main())
