"""How much is read into memory."""

# 4 GB as float64. An hour of 48 kHz stereo is 346 million values.
MAX_VALUES = 500_000_000
