"""Times the commands as whole processes. See docs/performance.md."""
