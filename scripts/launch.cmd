@echo off
rem Finds a Python that is new enough, and starts launch.py with it.
setlocal
set "check=import sys; sys.exit(sys.version_info < (3, 11))"
set "python=py -3"
call %python% -c "%check%" >nul 2>nul
if "%errorlevel%"=="0" goto found
set "python=python"
call %python% -c "%check%" >nul 2>nul
if "%errorlevel%"=="0" goto found
echo MSE Explorer needs Python 3.11 or later, from python.org. 1>&2
exit /b 1

:found
%python% "%~dp0launch.py" %*
exit /b %errorlevel%
