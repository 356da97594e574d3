import threadpoolctl

from eqnet.kernels.blas import one_blas_thread


def test_limiting_searches_no_libraries_which_could_deadlock_a_flowgraph(monkeypatch):
    searches = []
    monkeypatch.setattr(threadpoolctl.ThreadpoolController, "__init__", searches.append)
    with one_blas_thread():
        assert not searches


def test_the_limit_holds_until_the_last_user_leaves():
    blas = threadpoolctl.ThreadpoolController().select(user_api="blas")
    with blas.limit(limits=2):
        before = blas.info()
        with one_blas_thread():
            with one_blas_thread():
                pass
            assert min(each["num_threads"] for each in blas.info()) == 1
        assert blas.info() == before
