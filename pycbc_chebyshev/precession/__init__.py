"""Precession: the tilted orbit, the frame that turns with it, and the modes as they look from outside that frame."""
