"""What all our Pydantic models share."""

from pydantic import BaseModel, ConfigDict


class Model(BaseModel):
    """A record that cannot be changed once it is made."""

    # Building a validator takes milliseconds, and most runs use only a few of the models.
    model_config = ConfigDict(frozen=True, defer_build=True)
