import streamlit as st

from codetect_app import jobs, state
from codetect_app.views.completeness import show_completeness
from codetect_app.views.demo_cards import demo_cards
from codetect_app.views.progress import watch
from codetect_app.views.settings import settings_form
from codetect_app.views.text import explained, title
from codetect_core.completeness import summarise
from codetect_core.files.sources import Source
from codetect_core.reading import read_sources
from codetect_core.workpaper.store import new_id

analysis_id = state.current_id()
title("Find the entries that deserve your time", "Your data stays on this computer.")
watch(analysis_id)
demo = demo_cards()
uploads = st.file_uploader("Your own data", accept_multiple_files=True)
settings = settings_form()
if demo:
    state.open_demo(demo, settings)
if uploads:
    with explained():
        sources = [Source(file.name, file.getvalue()) for file in uploads]
        dataset = read_sources(sources)
        show_completeness(summarise(dataset), dataset.intake, "draft")
        if st.button(f"Rank the {dataset.words.graphs}", type="primary"):
            key, name = new_id(), sources[0].name
            jobs.start(
                key,
                name,
                lambda report: jobs.analyse_and_save(
                    key, dataset, sources, settings, report, name=name
                ),
            )
            state.open_analysis(key)
