"""The submission pack: `writing` makes one, and `checking` proves one without Django."""
