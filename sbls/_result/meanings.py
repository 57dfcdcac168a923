"""What each check means."""

MEANINGS = {
    "odd_even": "The difference between the depths of odd and even events, in sigma. Two "
    "unlike stars that take turns to eclipse each other would give a large one.",
    "secondary": "The part of the light that is lost half an orbit later, when the companion "
    "passes behind the star. A planet gives almost no light, so almost none is lost.",
    "tide": "The part by which the light rises and falls twice in each orbit. A companion as "
    "heavy as a star stretches its partner, and we see it now side on and now end on.",
    "shape": "The time taken to dim, over the length of the event: 0 for a box and 1 for a V. "
    "A small planet soon covers all that it can, unless it only grazes the star.",
    "size": "The part of the light that is lost. The limit is what a planet twice as wide as "
    "Jupiter would hide of this star, or of a red dwarf if the radius was not given.",
    "duration": "The length of the event, over the time that a planet would take to cross the "
    "middle of this star, or of the Sun if none was given. A longer one needs a larger star.",
    "one_event": "The share of the signal that comes from its strongest event. If one event "
    "holds nearly all of it, the others may be noise and the period wrong.",
    "gaps": "The share of the signal that comes from events beside a gap in the data, where "
    "an instrument that is warming or cooling makes dips of its own.",
    "changing_depth": "The log of the odds that the data give to a depth that changes with "
    "time. Spots can change it, and so can the light of a neighbour that is the true source.",
    "wandering_times": "The log of the odds that the data give to events that come early or "
    "late. They do when another body pulls on the orbit.",
    "colour": "The log of the odds that the data give to a depth that changes with wavelength "
    "by more than limb darkening allows. It does if the eclipsed star is not the only light.",
}
