"""Tables of events, as people and their annotation tools write them."""
