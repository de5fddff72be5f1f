"""A job for the queue's tests. It is apart from them so that its process starts quickly."""

import os
import time


def wait(request, pipe):
    pipe.send({"process": os.getpid()})
    time.sleep(120)
