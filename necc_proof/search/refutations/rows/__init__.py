"""The search over error rows, which works from the sinks upstream."""
