"""The shipped firmware, run in an emulator. No test here has touched a physical board."""
