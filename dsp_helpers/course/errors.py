"""The error that the command reports as a message, without a traceback."""


class CourseError(Exception):
    """Something that the user can put right. The message says how."""
