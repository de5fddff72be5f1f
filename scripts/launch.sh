#!/bin/sh
# Finds a Python that the pinned packages are built for, and starts launch.py with it.
suits='import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))'
for python in python3 python3.14 python3.13 python3.12 python3.11 python; do
    if "$python" -c "$suits" 2>/dev/null; then
        exec "$python" "$(dirname -- "$0")/launch.py" "$@"
    fi
done
echo "MSE Explorer needs Python 3.11, 3.12, 3.13 or 3.14 on the PATH." >&2
exit 1
