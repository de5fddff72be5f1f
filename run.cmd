@echo off
rem Sets up if need be, then passes its arguments to mse. With none, it serves the dashboard.
"%~dp0scripts\launch.cmd" run %*
