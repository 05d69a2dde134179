"""The sniffers, which make every guess about a table. Files, frames and live rows share them."""
