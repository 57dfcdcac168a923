==================  ======  ======================
Stars               Number  Period first in GERBLS
==================  ======  ======================
ASAS, close         32      21.9%
Catalina, close     25      16.0%
ASAS, detached      75      36.0%
Catalina, detached  75      34.7%
Gaia, planet        91      7.7%
==================  ======  ======================

gerbls 0.8.1.
