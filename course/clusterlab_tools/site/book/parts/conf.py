"""Sphinx's settings for the book."""

project = html_title = "Clustering, step by step"
language = "en"
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "clusterlab_tools.site.book.mathml",
    "clusterlab_tools.site.book.signatures",
]
smartquotes_action = "D"  # dashes only: a reader may copy what stands in quotes
exclude_patterns = ["extra", "static"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
myst_update_mathjax = False

add_module_names = False
autodoc_typehints = "none"
default_role = "literal"
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = napoleon_use_rtype = False  # a type is written in words, not as a link
toc_object_entries_show_parents = "hide"
highlight_language = "text"
pygments_dark_style = "github-dark"

html_theme = "furo"
html_math_renderer = "mathml"
html_favicon = "static/icon.svg"
html_static_path = ["static"]
html_extra_path = ["extra"]
html_css_files = ["player.css", "book.css"]
html_js_files = [("player.js", {"defer": "defer"})]
html_copy_source = html_show_sourcelink = html_show_copyright = False
html_domain_indices = False
html_theme_options: dict[str, object] = {"top_of_page_buttons": []}
