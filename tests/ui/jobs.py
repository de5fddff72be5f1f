"""Jobs for the queue's tests. They are apart from them so that a worker starts quickly."""

import os
import time


def load(model):
    """A model is a file's name. It takes as long to load as that file is missing."""
    while not os.path.exists(model):
        time.sleep(0.05)


def wait(report, seconds):
    for _ in range(int(20 * seconds) + 1):
        report(os.getpid())
        time.sleep(0.05)
    return ""
