"""The paradigm engine, set up from a dictionary file, a corpus and wordfreq."""

from paradigms.candidates import Candidate, Form
from paradigms.grouping import FormGroup
from paradigms.hints import Hints
from paradigms.interview import Interview, Question
from pipeline.inflection.engine import METHODS, Paradigms

__all__ = ["METHODS", "Candidate", "Form", "FormGroup", "Hints", "Interview", "Paradigms", "Question"]
