"""Layouts, figures and the player. Nothing here imports Streamlit."""
