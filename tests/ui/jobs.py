"""Jobs for the queue's tests. They are apart from them so that a worker starts quickly."""

import os
import time


def prepare():
    pass


def wait(report, seconds):
    for _ in range(int(20 * seconds) + 1):
        report(os.getpid())
        time.sleep(0.05)
    return ""
