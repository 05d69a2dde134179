"""The elastic model: several views of a series, whose scores are weighted and summed."""
