"""The checks that `tarinasto doctor` runs on an installation."""
