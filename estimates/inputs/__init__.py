"""What an estimate starts from: the instance's sizes, the two computers, and measured rates."""
