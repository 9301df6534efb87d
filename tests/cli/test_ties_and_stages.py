from pathlib import Path


def test_a_task_graph_is_split_into_stages_and_verified(run, report):
    Path("tasks.csv").write_text("tail,head,weight\na,b,1\nb,c,5\nc,d,1\na,d,2\n")
    code, _, error = run("bisect tasks.csv")
    assert code == 2 and "--one-way." in error
    Path("start").write_text("1\n1\n0\n0\n")
    assert run("bisect tasks.csv --one-way --initial start --save a.cut")[::2] == (0, "")
    verified = report("verify tasks.csv a.cut")
    assert (verified["one_way"], verified["lower_bound"], verified["edges"]) == (True, 7, 4)
    assert run("bisect pairs.edges --directed --one-way")[0] == 3


def test_an_infinite_edge_is_counted_and_never_cut(run, report):
    Path("tied.csv").write_text("source,target,weight\na,b,2\nb,c,inf\nc,d,3\n")
    facts = report("info tied.csv --undirected")
    assert (facts["total_edge_weight"], facts["infinite_edges"]) == (5, 1)
    assert report("cut tied.csv --undirected")["cut_weight"] == 2
    assert report("evaluate tied.csv --undirected --side a b")["sparsity"] is None
    code, _, error = run("cluster tied.csv --undirected")
    assert code == 2 and "infinite weight" in error
