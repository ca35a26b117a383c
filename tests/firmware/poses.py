"""What ideal sensors read in a known pose. Nothing here uses the project's own maths."""

from math import cos, radians, sin
from typing import NamedTuple

# North, east and down.
GRAVITY_REACTION_MG = (0, 0, -1000)
EARTH_FIELD_NT = (18_000, 0, 45_000)


class Pose(NamedTuple):
    heading: float
    pitch: float = 0
    roll: float = 0

    def accel(self):
        return [round(mg) for mg in self._seen_from_board(GRAVITY_REACTION_MG)]

    def mag(self):
        """Rounded to the magnetometer's step of 150 nT."""
        return [150 * round(nT / 150) for nT in self._seen_from_board(EARTH_FIELD_NT)]

    def _seen_from_board(self, vector):
        x, y, z = vector
        x, y = turn(x, y, self.heading)
        z, x = turn(z, x, self.pitch)
        y, z = turn(y, z, self.roll)
        return x, y, z


def turn(a, b, degrees):
    """A point's coordinates after its axes turn from a toward b."""
    angle = radians(degrees)
    return a * cos(angle) + b * sin(angle), b * cos(angle) - a * sin(angle)


def degrees_apart(a, b):
    return abs((a - b + 180) % 360 - 180)
