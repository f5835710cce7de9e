"""Shkurupiy and Lazarev: the strength of sections by the extremal criterion."""
