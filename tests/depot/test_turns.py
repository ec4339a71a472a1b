import asyncio

from depot.turns import AT_ONCE, MOST_TIMES_PASSED_OVER, Turns


def served_order(requests):
    """All arrive while the server is busy. Each is a name and its patience."""
    order = []

    async def request(turns, name, patience_s):
        async with turns.take(patience_s):
            order.append(name)
            await asyncio.sleep(0)

    async def crowd():
        turns = Turns(long_s=60)
        async with turns.take(), turns.take():
            waiting = [asyncio.create_task(request(turns, *one)) for one in requests]
            await asyncio.sleep(0)
            assert order == []
        await asyncio.gather(*waiting)

    asyncio.run(crowd())
    return order


def test_an_order_goes_before_the_director_who_follows_it_and_the_director_before_an_onlooker():
    order = served_order([("onlooker", 30), ("director", 0), ("order", None), ("report", None)])
    assert order == ["order", "report", "director", "onlooker"]


def test_an_onlooker_is_not_passed_over_for_ever():
    order = served_order([("onlooker", 0), *(("step", None) for _ in range(30))])
    assert order.index("onlooker") == MOST_TIMES_PASSED_OVER


def test_long_requests_make_room_for_others():
    async def printing():
        turns = Turns(long_s=0.01)
        together = asyncio.Barrier(AT_ONCE * 3)

        async def request():
            async with turns.take():
                return await together.wait()

        return await asyncio.wait_for(asyncio.gather(*(request() for _ in range(together.parties))), 30)

    assert len(asyncio.run(printing())) == AT_ONCE * 3


def test_a_request_that_fails_or_is_given_up_leaves_its_place():
    async def troubles():
        turns = Turns(long_s=60)

        async def request(fails):
            async with turns.take():
                await asyncio.sleep(0)
                return 1 / (not fails)

        tasks = [asyncio.create_task(request(fails=number < 4)) for number in range(9)]
        await asyncio.sleep(0)
        for task in tasks[4:8]:
            task.cancel()
        return await asyncio.wait_for(asyncio.gather(*tasks, return_exceptions=True), 30)

    assert asyncio.run(troubles())[-1] == 1
