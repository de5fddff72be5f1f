#!/bin/sh
# Finds a Python that is new enough, and starts launch.py with it.
for python in python3 python3.14 python3.13 python3.12 python3.11 python; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$(dirname -- "$0")/launch.py" "$@"
    fi
done
echo "MSE Explorer needs Python 3.11 or later on the PATH." >&2
exit 1
