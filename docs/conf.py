from sphinx_astropy.conf.v1 import *  # noqa: F403

import sbls

project = "sbls"
author = "The sbls developers"
copyright = f"2026, {author}"
version = release = sbls.__version__

html_theme = "pydata_sphinx_theme"
html_theme_path = []
html_title = f"sbls {release}"
html_favicon = None
html_sidebars = {"**": ["contents"]}
html_theme_options = {"navbar_center": [], "secondary_sidebar_items": []}
html_static_path, html_css_files = ["_static"], ["equations.css"]
html_show_sourcelink = False
autoclass_content = "class"
autodoc_typehints = "none"  # The docstrings say more than "Any".
templates_path = ["_templates"]

# The manual builds and reads with no network, and without Graphviz.
intersphinx_mapping = {}
automodapi_inheritance_diagram = False
extensions = [
    name
    for name in extensions  # noqa: F405
    if not any(part in name for part in ("mathjax", "intersphinx", "missing_static"))
] + ["matplotlib.sphinxext.mathmpl"]  # which draws equations as pictures
mathmpl_fontsize, mathmpl_srcset = 13.0, ["2x"]

plot_formats = [("png", 100)]
plot_html_show_formats = plot_html_show_source_link = False
plot_rcparams = {}
