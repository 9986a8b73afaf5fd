"""Writing the whole portal to one ZIP archive, and restoring it from one."""
