"""EC8 and EC3 checks of a braced frame, and the sizing of its members."""
