"""The earlier place of ``clean_name``."""

from pottsroute.model.importing.words import clean_name

__all__ = ["clean_name"]
