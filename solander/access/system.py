"""The viewer that commands act as. It passes every rule, so no web code may import it."""

from .viewer import Viewer

SYSTEM = Viewer(name="solander", system=True)
