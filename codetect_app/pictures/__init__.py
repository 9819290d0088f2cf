"""Drawings and charts. They need no Streamlit, so that reports can use them too."""
