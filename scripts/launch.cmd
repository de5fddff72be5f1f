@echo off
rem Finds a Python that the pinned packages are built for, and starts launch.py with it.
setlocal
set "check=import sys; sys.exit(sys.version_info[:2] not in [(3, n) for n in range(11, 15)])"
for %%p in ("py -3" "py -3.14" "py -3.13" "py -3.12" "py -3.11" "python") do (
    set "python=%%~p"
    call %%~p -c "%check%" >nul 2>nul
    if not errorlevel 1 goto found
)
echo MSE Explorer needs Python 3.11, 3.12, 3.13 or 3.14, from python.org. 1>&2
exit /b 1

:found
%python% "%~dp0launch.py" %*
exit /b %errorlevel%
