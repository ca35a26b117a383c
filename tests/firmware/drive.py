"""A folder that stands for a micro:bit's drive."""

from contextlib import contextmanager
from threading import Event, Thread

END_OF_FILE = b":00000001FF\n"


@contextmanager
def board_at(drive):
    """Takes each whole HEX file off the drive, as a board does. Yields a list of their contents."""
    (drive / "DETAILS.TXT").write_text("Unique ID: 9904360259994e45\r\n")
    taken = []
    unplugged = Event()

    def take_files():
        while not unplugged.wait(0.02):
            for file in drive.glob("*.hex"):
                if (content := file.read_bytes()).endswith(END_OF_FILE):
                    taken.append(content)
                    file.unlink()

    thread = Thread(target=take_files)
    thread.start()
    try:
        yield taken
    finally:
        unplugged.set()
        thread.join()
