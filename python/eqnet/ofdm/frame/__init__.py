"""The frame of this modem: its header, and how it is made and read."""
