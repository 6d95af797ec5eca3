"""The measurements behind the performance page. Run them with ``make bench``."""
