"""From generators and controlled gates down to the native gates of a gate set."""
