"""The discussion forums: boards, which hold topics, which hold posts."""
