"""What walls and slopes share: reinforcement products, the design acceleration, and slip circles."""
