from codetect_app.frame.text import say, title
from codetect_app.session.jobs import JOBS
from codetect_app.session.progress import watch
from codetect_app.session.state import require_view
from codetect_app.views.evaluate.trials import job_key, trial_form, trial_results

view = require_view()
words, job = view.analysis.dataset.words, JOBS.get(job_key(view))

title("Test it on this data", "Before you rely on the ranking, see what it would catch.")
trial_form(view, running=job is not None and job.running)
if job is None:
    say(
        f"The test plants one kind of error in 3% of the {words.graphs}, or one scheme, in a copy. "
        "It then ranks "
        "the copy with CODEtect and with simpler methods, and counts how many of the planted "
        "errors each puts first. Your analysis is not changed.",
        "note",
    )
elif not watch(job) and job.result is not None:
    trial_results(job.name, job.result)
