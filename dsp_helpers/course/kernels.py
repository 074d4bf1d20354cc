"""Make JupyterLab run notebooks in the Python that has the course installed."""

from jupyter_client.kernelspec import KernelSpecManager


class ThisPythonOnly(KernelSpecManager):
    """A "python3" kernel that another installation registered would otherwise take precedence."""

    def _kernel_dirs_default(self) -> list[str]:
        # With nowhere to search, Jupyter falls back on the ipykernel of the running interpreter.
        return []
