"""Recordings of samples, as SigMF, WAV or raw files. They are streamed, never loaded whole."""

from eqnet.recordings.reader import Recording
from eqnet.recordings.writer import RecordingWriter

__all__ = ["Recording", "RecordingWriter"]
