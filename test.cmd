@echo off
rem Sets up if need be, then runs the whole suite. Arguments go to pytest.
"%~dp0scripts\launch.cmd" test %*
