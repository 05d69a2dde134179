"""The compiled code that all views share: feature extraction and prediction."""
