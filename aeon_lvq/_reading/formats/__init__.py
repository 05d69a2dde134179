"""One small reader a format. Each gives a table, or series as they are stored."""
