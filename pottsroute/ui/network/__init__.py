"""The Network page, and the uploader of the sidebar."""
