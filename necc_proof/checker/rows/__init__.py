"""The argument "rows": no output code has error rows that meet the goal."""
