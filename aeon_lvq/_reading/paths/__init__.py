"""What a path says of its file: the label, the group and the sensor, by a pattern or a guess."""
