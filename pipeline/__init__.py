"""The stages that take a job from its file to the queue, and from the queue to the engine."""
