"""The former place of `fairmms.inputs.flags`."""

from fairmms.inputs.flags import Flags, as_setting, as_weights

__all__ = ["Flags", "as_setting", "as_weights"]
