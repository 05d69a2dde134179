"""Every check of a user's series and arguments. Nothing below this layer checks again."""
