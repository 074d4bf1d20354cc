"""The dsp-course command: a student's work folder, and JupyterLab on it."""
