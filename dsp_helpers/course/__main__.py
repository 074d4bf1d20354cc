"""`python -m dsp_helpers.course`, for when the dsp-course script is not on the PATH."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
