"""What the LEDs should show, with the USB edge at the top."""

M = ["#...#", "##.##", "#.#.#", "#...#", "#...#"]
O = [".###.", "#...#", "#...#", "#...#", ".###."]
B = ["###..", "#..#.", "###..", "#..#.", "###.."]
H = ["#...#", "#...#", "#####", "#...#", "#...#"]
L = ["#....", "#....", "#....", "#....", "#####"]
CROSS = ["#...#", ".#.#.", "..#..", ".#.#.", "#...#"]
TICK = [".....", "....#", "...#.", "#.#..", ".#..."]
QUESTION = [".###.", "#...#", "..##.", ".....", "..#.."]
EXCLAMATION = ["..#..", "..#..", "..#..", ".....", "..#.."]

BLANK = ["....."] * 5
SAD_FACE = [".....", ".#.#.", ".....", ".###.", "#...#"]
D = ["####.", "#...#", "#...#", "#...#", "####."]
N = ["#...#", "##..#", "#.#.#", "#..##", "#...#"]
V = ["#...#", "#...#", "#...#", ".#.#.", "..#.."]
ONE = ["..#..", ".##..", "..#..", "..#..", ".###."]
TWO = [".###.", "...#.", ".###.", ".#...", ".###."]

NORTH_AHEAD = ["..#..", "..#..", "..#..", ".....", "....."]
NORTH_TO_THE_LEFT = [".....", ".....", "###..", ".....", "....."]
NORTH_BEHIND = [".....", ".....", "..#..", "..#..", "..#.."]
NORTH_AHEAD_RIGHT = ["....#", "...#.", "..#..", ".....", "....."]
LEVEL_BUBBLE = [".....", ".....", "..#..", ".....", "....."]


def filled(picture):
    """How many LEDs are lit in a picture of a calibration's progress, or None for any other."""
    leds = "".join(picture)
    count = leds.count("#")
    return count if count and leds.startswith("#" * count) else None


def of_trace(rows):
    """A picture as a trace has it: five numbers, each with a bit for each LED."""
    return [f"{row:05b}".replace("0", ".").replace("1", "#") for row in rows]
