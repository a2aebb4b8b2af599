"""Smaller or simpler instances, whose answers lift back to the original."""
