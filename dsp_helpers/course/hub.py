"""A student's server on JupyterHub, which runs ``python -m dsp_helpers.course.hub`` as that student."""

import os
from pathlib import Path

from .cli import DEFAULT_FOLDER
from .cli import main as dsp_course
from .lab import prepare_environment


def main() -> None:
    folder = Path.home() / DEFAULT_FOLDER
    # A folder that cannot be updated is reported in the log, and must not lock the student out of their work.
    dsp_course(["init", str(folder)])
    prepare_environment()
    os.environ["JUPYTERHUB_DEFAULT_URL"] = f"/lab/tree/{DEFAULT_FOLDER}/00_start_here.ipynb"

    from jupyterhub.singleuser import main as serve

    serve()


if __name__ == "__main__":
    main()
