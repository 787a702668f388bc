"""Times the Python module, and prints the seconds.

Usage: module.py render | copy | decode PHOTO
"""

import sys

import cv2
import fringehop
import numpy as np
from decoders import median_seconds


def main() -> None:
    if sys.argv[1] == "decode":
        photo = np.ascontiguousarray(np.asarray(cv2.imread(sys.argv[2]), np.uint8)[..., ::-1])
        print(median_seconds(lambda: fringehop.decode(photo), 9))
    else:
        work = fringehop.render if sys.argv[1] == "render" else fringehop.render().copy
        print(median_seconds(work, 301))


if __name__ == "__main__":
    main()
